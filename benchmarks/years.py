"""Ten years against one, and the ten again when nothing has changed."""

import tempfile

from measure import ALMANAC, run


def main() -> None:
    with tempfile.TemporaryDirectory() as single, tempfile.TemporaryDirectory() as shelf:
        one = run(*ALMANAC, "build", 2025, "--output", single)
        ten, again = (run(*ALMANAC, "build", "2025-2034", "--output", shelf) for _ in range(2))
    for title, result in {"one year": one, "ten years": ten, "unchanged": again}.items():
        ratio = result.seconds / one.seconds
        memory = f"largest {result.largest_process_mb:.0f} MB, all {result.all_processes_mb:.0f} MB"
        print(f"{title:10}{result.seconds:7.1f} s{ratio:6.1f} ×  {memory}")


if __name__ == "__main__":
    main()
