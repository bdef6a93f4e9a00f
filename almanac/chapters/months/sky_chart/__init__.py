"""Each month's chart of the whole sky.

`hours` and `tables` compute what is stored. `figure` draws it, with the help of the other modules.
"""
