"""From a data file to results: a sheet, the table in it, two samples per endpoint, the test."""
