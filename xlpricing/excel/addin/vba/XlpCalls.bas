Option Explicit
Option Private Module

' Python marks an error as "#ERR" and CVErr's number, since it cannot send a true one.
Private Const ERROR_MARK As String = "#ERR"
Private Const MOST_CELLS As Long = 2097152
Private Const SECONDS_BETWEEN_STARTS As Long = 20

Private server As Object
Private failure As String
Private failedAt As Double
Private explained As Object

' A worksheet function. It never raises and never opens a dialog.
Public Function XlpCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim cell As Object
    Dim uses1904 As Boolean
    On Error GoTo failed
    Set cell = CallingCell()
    If Not cell Is Nothing Then uses1904 = cell.Worksheet.Parent.Date1904
    XlpCall = WithTrueErrors(Send("call_function", Array(functionName, CellKey(cell), uses1904, arguments)))
    Exit Function
failed:
    XlpCall = CVErr(2015)
End Function

' What goes to Python for one argument: values, never a Range.
Public Function XlpValue(Optional argument As Variant) As Variant
    If IsMissing(argument) Then
        XlpValue = Empty
    ElseIf Not IsObject(argument) Then
        XlpValue = argument
    ElseIf argument.Areas.Count > 1 Then
        XlpValue = "#VALUE! the reference has several areas: give one range"
    ElseIf argument.CountLarge > MOST_CELLS Then
        XlpValue = "#NUM! the range has more than 2,097,152 cells: split it"
    Else
        XlpValue = argument.Value2
    End If
End Function

' XLP_ERRO.
Public Function XlpExplain(Optional argument As Variant) As Variant
    Dim values As Variant
    Dim down As Long
    Dim across As Long
    On Error GoTo failed
    values = XlpValue(argument)
    If Not IsObject(argument) Then
        XlpExplain = Send("explain_error", Array(CellKey(CallingCell()), values, 0, 0, True))
    ElseIf IsArray(values) Then
        For down = 1 To UBound(values, 1)
            For across = 1 To UBound(values, 2)
                values(down, across) = CauseOf(argument, down, across, values(down, across))
            Next across
        Next down
        XlpExplain = values
    Else
        XlpExplain = CauseOf(argument, 1, 1, values)
    End If
    Exit Function
failed:
    XlpExplain = "Python is not answering (" & Err.Description & "). Run: xlpricing doctor"
End Function

Private Function CauseOf(ByVal area As Object, ByVal down As Long, ByVal across As Long, ByVal shown As Variant) As String
    Dim cell As Object
    Dim anchor As Object
    If Not IsError(shown) Then Exit Function
    Set cell = area.Cells(down, across)
    Set anchor = AnchorOf(cell)
    down = cell.Row - anchor.Row
    across = cell.Column - anchor.Column
    CauseOf = Send("explain_error", Array(CellKey(anchor), shown, down, across, False))
    If CauseOf <> "" Then Exit Function
    ' The error was saved with the workbook, or the cell has moved: run its formula again to hear the cause.
    If anchor.HasFormula And explained Is Nothing Then
        Set explained = anchor
        On Error Resume Next
        anchor.Worksheet.Evaluate anchor.Formula
        On Error GoTo 0
        Set explained = Nothing
    End If
    CauseOf = Send("explain_error", Array(CellKey(anchor), shown, down, across, True))
End Function

Private Function AnchorOf(ByVal cell As Object) As Object
    Set AnchorOf = cell
    ' Excel 2019 and earlier have no spills.
    On Error Resume Next
    If cell.HasArray Then Set AnchorOf = cell.CurrentArray.Cells(1, 1)
    If cell.HasSpill Then Set AnchorOf = cell.SpillParent
End Function

Private Function CallingCell() As Object
    If Not explained Is Nothing Then
        Set CallingCell = explained
    ElseIf TypeName(Application.Caller) = "Range" Then
        Set CallingCell = Application.Caller.Cells(1, 1)
    End If
End Function

' With the formula in the key, a cell that has moved cannot inherit another's message.
Private Function CellKey(ByVal cell As Object) As String
    If cell Is Nothing Then Exit Function
    CellKey = cell.Address(External:=True)
    ' A protected sheet may hide its formulas.
    On Error Resume Next
    CellKey = CellKey & cell.Formula
End Function

' One try on the kept connection; if Python has died, one more on a new one.
Private Function Send(ByVal entry As String, ByVal arguments As Variant) As Variant
    If Not server Is Nothing Then
        On Error Resume Next
        Send = server.CallUDF("xlpricing.excel.bridge", entry, arguments)
        If Err.Number = 0 Then Exit Function
        On Error GoTo 0
        Set server = Nothing
    End If
    Send = XlpServer().CallUDF("xlpricing.excel.bridge", entry, arguments)
End Function

Public Function XlpServer(Optional ByVal fresh As Boolean = False) As Object
    ' When Python cannot start, the other cells of the recalculation must not each wait for it too.
    If failure <> "" And Not fresh And Abs(Timer - failedAt) < SECONDS_BETWEEN_STARTS Then
        Err.Raise 1000, Description:=failure
    End If
    On Error GoTo failed
    Set server = XLPy()
    Set XlpServer = server
    failure = ""
    Exit Function
failed:
    failure = Err.Description
    failedAt = Timer
    Err.Raise 1000, Description:=failure
End Function

Private Function WithTrueErrors(ByVal result As Variant) As Variant
    Dim down As Long
    Dim across As Long
    If Not IsArray(result) Then
        result = TrueError(result)
    ElseIf IsOneRow(result) Then
        For across = LBound(result) To UBound(result)
            result(across) = TrueError(result(across))
        Next across
    Else
        For down = LBound(result, 1) To UBound(result, 1)
            For across = LBound(result, 2) To UBound(result, 2)
                If VarType(result(down, across)) = vbString Then result(down, across) = TrueError(result(down, across))
            Next across
        Next down
    End If
    WithTrueErrors = result
End Function

' xlwings sends a single row with one dimension, and anything else with two.
Private Function IsOneRow(result As Variant) As Boolean
    IsOneRow = True
    On Error Resume Next
    IsOneRow = UBound(result, 2) < LBound(result, 2)
End Function

Private Function TrueError(ByVal item As Variant) As Variant
    TrueError = item
    If VarType(item) <> vbString Then Exit Function
    If Left$(item, Len(ERROR_MARK)) = ERROR_MARK Then TrueError = CVErr(CLng(Mid$(item, Len(ERROR_MARK) + 1)))
End Function
