Option Explicit
Option Private Module

' Excel refuses MacroOptions for a hidden workbook, so the add-in shows itself for a moment.
Public Sub XlpRegisterHelp()
    On Error Resume Next
    Application.ScreenUpdating = False
    ThisWorkbook.IsAddin = False
${calls}
    ThisWorkbook.IsAddin = True
    ThisWorkbook.Saved = True
    Application.ScreenUpdating = True
End Sub

Private Sub Describe(ByVal functionName As String, ByVal category As String, ByVal summary As String, Optional arguments As Variant)
    Dim macroName As String
    macroName = "'" & ThisWorkbook.Name & "'!" & functionName
    On Error Resume Next
    If IsMissing(arguments) Then
        Application.MacroOptions Macro:=macroName, Description:=summary, Category:=category
    Else
        Application.MacroOptions Macro:=macroName, Description:=summary, Category:=category, ArgumentDescriptions:=arguments
    End If
End Sub

${descriptions}
