"""Everything that touches a workbook: the add-in, its macros and recalculation without Excel."""
