"""The worksheet functions in Excel for Windows, through xlwings."""
