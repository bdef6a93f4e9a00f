"""The nautical almanac: daily pages in UT1, and the standing tables that go with them."""
