"""An edition as plain data: columns, tables, and the folder that stores them."""
