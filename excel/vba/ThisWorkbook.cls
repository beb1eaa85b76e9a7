' Gives the function wizard its help.
Option Explicit

' Excel refuses MacroOptions while no workbook is visible, as when it starts. So wait for one.
Private WithEvents host As Application

Private Sub Workbook_Open()
    Set host = Application
    TryToDescribe
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    TryToDescribe
End Sub

Private Sub TryToDescribe()
    On Error GoTo Later
    DescribeAll
    Set host = Nothing
Later:
    ThisWorkbook.Saved = True
End Sub

Private Sub Describe(ByVal udf As String, ByVal summary As String, Optional ByVal details As Variant)
    udf = "'" & ThisWorkbook.Name & "'!" & udf
    If IsMissing(details) Then
        Application.MacroOptions Macro:=udf, Description:=summary, Category:="bfcore"
    Else
        Application.MacroOptions Macro:=udf, Description:=summary, Category:="bfcore", _
                                 ArgumentDescriptions:=details
    End If
End Sub

Private Sub DescribeAll()
${descriptions}
End Sub
