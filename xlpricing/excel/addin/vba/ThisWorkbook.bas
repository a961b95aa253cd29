Option Explicit

Private Sub Workbook_Open()
    ' Later, so that Excel first finishes starting and opens its blank workbook.
    On Error Resume Next
    Application.OnTime Now, "'" & ThisWorkbook.Name & "'!XlpRegisterHelp"
End Sub
