' bfcore's worksheet functions. "bfcore install libreoffice" writes this module.
' With VBA support, Calc passes a range itself, not a copy of each of its cells.
Option VBASupport 1
Option Explicit

Global bfcoreService As Object  ' Only a Global outlives the call that sets it.

' The result is nRows by nColumns, or text if both are 0. No error may leave this function:
' its message box would stop a LibreOffice that has no screen.
Private Function BfCall(ByVal udf As String, ByVal nRows As Long, ByVal nColumns As Long, given)
    Dim answer
    Dim service As Object
    On Error GoTo Failed
    ' Reading a cell can calculate another of these formulas, and Basic answers Empty for a call
    ' to an object that is already in one. So the service is taken off its shelf while in use.
    Set service = bfcoreService
    Set bfcoreService = Nothing
    If service Is Nothing Then Set service = BfLoadService()
    answer = service.callFunction(udf, Array(nRows, nColumns, CStr(0.5), given))
    Set bfcoreService = service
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

' Loading the file directly needs no extension, and so no unopkg and no restart of its registry.
Private Function BfLoadService() As Object
    Dim url As String
    Dim factory As Object
    url = CreateUnoService("com.sun.star.util.PathSubstitution").getSubstituteVariableValue("user")
    Set factory = CreateUnoService("com.sun.star.loader.Python").activate( _
        "bfcore.Service", "", url & "/bfcore/service.py", Nothing)
    Set BfLoadService = factory.createInstanceWithContext(GetDefaultContext())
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
