// What a reader can see of a table's box. It asks what is painted on top, and not how that is done.
box => {
    const frame = box.getBoundingClientRect(), head = box.querySelector("thead");
    const headings = [...head.rows[head.rows.length - 1].cells];
    const below = head.getBoundingClientRect().bottom, bottom = Math.min(frame.bottom, innerHeight);
    const isOnTop = (cell, x, y) => document.elementFromPoint(x, y)?.closest("th, td") == cell;
    // The two ends of each line of text in a cell, and whether each is seen.
    const ends = cell => {
        const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT), seen = [];
        while (texts.nextNode()) {
            if (!texts.currentNode.data.trim()) continue;
            const range = new Range();
            range.selectNode(texts.currentNode);
            for (const { left, right, top, height, width } of range.getClientRects()) {
                const y = top + height / 2;
                if (width > 2) seen.push(isOnTop(cell, left + 1, y), isOnTop(cell, right - 1, y));
            }
        }
        return seen;
    };
    const rows = [...box.querySelectorAll("tbody tr")].filter(row => {
        const { top, bottom: end } = row.getBoundingClientRect();
        return top >= Math.max(below, 0) && end <= bottom;
    });
    const sample = [...rows.slice(0, 2), ...rows.slice(-1)].flatMap(row => [...row.cells]);
    const cells = sample.map(cell => ({ cell, seen: ends(cell) })).filter(({ seen }) => seen.length);
    const columns = some => [...new Set(some.map(({ cell }) => cell.cellIndex))];
    const isHeaded = cell => {
        const { left, right } = cell.getBoundingClientRect();
        return isOnTop(headings[cell.cellIndex], (left + right) / 2, below - 4);
    };
    const whole = cells.filter(({ seen }) => seen.every(Boolean));
    return {
        cut: cells.filter(({ seen }) => new Set(seen).size > 1).map(({ cell }) => cell.innerText),
        filled: columns(cells),
        whole: columns(whole),
        unheaded: columns(whole.filter(({ cell }) => !isHeaded(cell))),
    };
}
