Option Explicit
Option Private Module

' The macros are Python. This only asks for file names and consent, and shows the outcome.

Public Sub XlpOnButton(control As Object)
    RunMacro control.ID, ""
End Sub

Public Sub XlpOnTemplate(control As Object)
    RunMacro "open_template", control.Tag
End Sub

Public Sub XlpOnLoadFile(control As Object)
    Dim chosen As Variant
    chosen = Application.GetOpenFilename(Title:="A file of ANBIMA, B3, Tesouro or Banco Central")
    If VarType(chosen) = vbString Then RunMacro control.ID, chosen
End Sub

Public Sub XlpOnFreeze(control As Object)
    Dim chosen As Variant
    chosen = Application.GetSaveAsFilename(FileFilter:="Excel workbook (*.xlsx;*.xlsm),*.xlsx;*.xlsm")
    If VarType(chosen) = vbString Then RunMacro control.ID, chosen
End Sub

Private Sub RunMacro(ByVal macroName As String, ByVal argument As String)
    Dim outcome As Variant
    On Error GoTo failed
    outcome = XlpServer(True).CallUDF("xlpricing.excel.bridge", "run_macro", Array(macroName, argument, False))
    If outcome(LBound(outcome)) = "ask" Then
        If MsgBox(outcome(UBound(outcome)), vbYesNo + vbQuestion + vbDefaultButton2, "xlpricing") <> vbYes Then Exit Sub
        outcome = XlpServer(True).CallUDF("xlpricing.excel.bridge", "run_macro", Array(macroName, argument, True))
    End If
    If outcome(UBound(outcome)) <> "" Then
        MsgBox outcome(UBound(outcome)), IIf(outcome(LBound(outcome)) = "done", vbInformation, vbExclamation), "xlpricing"
    End If
    Exit Sub
failed:
    MsgBox "Python is not answering (" & Err.Description & "). Run: xlpricing doctor", vbExclamation, "xlpricing"
End Sub
