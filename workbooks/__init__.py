"""The template workbooks, and the code that writes them: `python -m workbooks`."""
