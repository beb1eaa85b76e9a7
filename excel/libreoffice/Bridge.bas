' bfcore's worksheet functions. "bfcore install libreoffice" writes this module.
' With VBA support, Calc passes a range itself, not a copy of each of its cells.
Option VBASupport 1
Option Explicit

Global bfcoreService As Object  ' Only a Global outlives the call that sets it.

' The result is nRows by nColumns, or text if both are 0. No error may leave this function:
' its message box would stop a LibreOffice that has no screen.
Private Function BfCall(ByVal udf As String, ByVal nRows As Long, ByVal nColumns As Long, given)
    Dim answer
    Dim i As Long
    Dim values(0 To UBound(given) + 1)
    On Error GoTo Failed
    values(0) = Array(nRows, nColumns, CStr(0.5))
    For i = 0 To UBound(given)
        If IsObject(given(i)) And Not IsArray(given(i)) Then
            values(i + 1) = BfRange(given(i).getCellRange())
        Else
            values(i + 1) = given(i)
        End If
    Next i
    If Not BfAsk(udf, values, answer) Then  ' The service is not there yet, or has died.
        Set bfcoreService = BfLoadService()
        answer = bfcoreService.callFunction(udf, values)
    End If
    If IsArray(answer) Then
        BfCall = BfGrid(answer)
    Else
        BfCall = answer
    End If
    Exit Function
Failed:
    If nRows = 0 Then
        BfCall = "bfcore cannot run (" & Left(Error, 100) & "). LibreOffice needs its Python " & _
            "support (python3-uno on Debian). Then close it and run: bfcore install libreoffice"
    Else
        ' Calc accepts no error value from Basic, but shows #VALUE! for three dimensions.
        Dim refused(0, 0, 0)
        BfCall = refused
    End If
End Function

Private Function BfAsk(ByVal udf As String, values, answer) As Boolean
    If bfcoreService Is Nothing Then Exit Function
    On Error GoTo Gone
    answer = bfcoreService.callFunction(udf, values)
    BfAsk = True
Gone:
End Function

' Neither way needs an extension, and so no unopkg and no restart of its registry.
Private Function BfLoadService() As Object
    Dim folder As String, python As String, pipeName As String
    Dim handle As Long
    Dim factory As Object
    folder = CreateUnoService("com.sun.star.util.PathSubstitution") _
        .getSubstituteVariableValue("user") & "/bfcore"
    python = ${system_python}
    If python = "" Then  ' This LibreOffice has a Python of its own.
        Set factory = CreateUnoService("com.sun.star.loader.Python").activate( _
            "bfcore.Service", "", folder & "/service.py", Nothing)
        Set BfLoadService = factory.createInstanceWithContext(GetDefaultContext())
    Else  ' relay.py says why.
        handle = Shell(python, 0, "-E -s """ & ConvertFromURL(folder) & "/relay.py""", True)
        handle = FreeFile
        Open folder & "/pipe" For Input As #handle
        Line Input #handle, pipeName
        Close #handle
        Kill folder & "/pipe"
        Set BfLoadService = CreateUnoService("com.sun.star.bridge.UnoUrlResolver") _
            .resolve("uno:" & pipeName & ";urp;bfcore")
    End If
End Function

' All that the service needs of a range, as values: asking back for each would be far slower.
Private Function BfRange(whole)
    Dim box, area, data, dataRow, item
    Dim r As Long, c As Long, errorCode As Long
    Dim hasBinary As Boolean
    Dim formats, formulas, dates
    box = BfEdges(whole.getRangeAddress())
    Set area = BfUsedPart(whole, box)
    data = area.getDataArray()
    For r = 0 To UBound(data)
        dataRow = data(r)
        For c = 0 To UBound(dataRow)
            item = dataRow(c)
            If VarType(item) = 5 Then
                If item = 0 Or item = 1 Then hasBinary = True
            ElseIf errorCode = 0 And IsEmpty(item) Then
                errorCode = area.getCellByPosition(c, r).getError()
            End If
        Next c
    Next r
    If hasBinary Then
        formats = BfFormats(area)
        formulas = area.getFormulaArray()
    End If
    dates = area.queryContentCells(2).getRangeAddresses()  ' 2 is CellFlags.DATETIME.
    If UBound(dates) < 0 Then dates = Empty  ' An array of nothing has no type to be sent as.
    BfRange = Array("range", box, data, errorCode, formats, formulas, dates)
End Function

' Top, left, bottom and right. Python is slow to look into the structure itself.
Private Function BfEdges(address)
    BfEdges = Array(address.StartRow, address.StartColumn, address.EndRow, address.EndColumn)
End Function

' Without the empty rows and columns at its end: a whole column has a million.
Private Function BfUsedPart(area, box)
    Dim cursor, used
    Dim lastRow As Long, lastColumn As Long
    lastRow = box(2) - box(0)
    lastColumn = box(3) - box(1)
    Set BfUsedPart = area
    If CDbl(lastRow + 1) * (lastColumn + 1) <= 4096 Then Exit Function
    Set cursor = area.getSpreadsheet().createCursor()
    cursor.gotoEndOfUsedArea(False)
    used = cursor.getRangeAddress()
    If used.EndRow < box(2) Then lastRow = used.EndRow - box(0)
    If used.EndColumn < box(3) Then lastColumn = used.EndColumn - box(1)
    Set BfUsedPart = area.getCellRangeByPosition(0, 0, _
        IIf(lastColumn < 0, 0, lastColumn), IIf(lastRow < 0, 0, lastRow))
End Function

' For each block of one format: its address, that format, and how it shows its first 0 or 1.
Private Function BfFormats(area)
    Dim parts, part
    Dim i As Long
    Set parts = area.getCellFormatRanges()
    Dim found(0 To parts.getCount() - 1)
    For i = 0 To UBound(found)
        Set part = parts.getByIndex(i)
        found(i) = Array(BfEdges(part.getRangeAddress()), part.NumberFormat, BfFirstBinary(part))
    Next i
    BfFormats = found
End Function

Private Function BfFirstBinary(part) As String
    Dim data, dataRow
    Dim r As Long, c As Long
    data = part.getDataArray()
    For r = 0 To UBound(data)
        dataRow = data(r)
        For c = 0 To UBound(dataRow)
            If VarType(dataRow(c)) = 5 Then
                If dataRow(c) = 0 Or dataRow(c) = 1 Then
                    BfFirstBinary = part.getCellByPosition(c, r).getString()
                    Exit Function
                End If
            End If
        Next c
    Next r
End Function

' Calc takes a table as one array with two dimensions, not as an array of rows.
Private Function BfGrid(lines)
    Dim cellsInLine
    Dim r As Long, c As Long
    Dim grid(0 To UBound(lines), 0 To UBound(lines(0)))
    For r = 0 To UBound(lines)
        cellsInLine = lines(r)
        For c = 0 To UBound(cellsInLine)
            grid(r, c) = cellsInLine(c)
        Next c
    Next r
    BfGrid = grid
End Function

${functions}
