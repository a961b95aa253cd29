"""The .xlam: generated from the declarations and the installed xlwings, installed, and checked."""
