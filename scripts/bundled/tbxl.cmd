@"%~dp0python\python.exe" -m tbxl_workbook %*
