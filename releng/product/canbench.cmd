@echo off
rem Starts the installed Canbench: a command, or else the workbench.
rem The class paths and Java's options lie in the folder "start", which the script for Linux reads too.
setlocal
set "canbench_home=%~dp0"
set "canbench_home=%canbench_home:~0,-1%"
set "start=%canbench_home%\start"
set "archive="
set "own="
set "open="

set "runtime=%canbench_home%\runtime"
set "java=%runtime%\bin\java"
if exist "%java%.exe" goto choose
set "runtime=%JAVA_HOME%"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
rem Older versions of Java do not know this option.
"%java%.exe" --enable-native-access=ALL-UNNAMED -version >nul 2>&1
if not errorlevel 1 goto choose
echo Canbench needs Java 17 or newer. Install it, or set JAVA_HOME. 1>&2
exit /b 2

:choose
if "%~1"=="" goto workbench
if not "%~2"=="" goto command
if not exist "%~1" goto command
rem A folder named like a command, such as "scan", must not hide that command.
"%java%.exe" -cp "%start%\commands.jar" org.canbench.cli.IsCommand %1
if errorlevel 1 goto workbench

:command
if exist "%start%\%~1.options" set own="@%start%\%~1.options"
if exist "%start%\commands.jsa" set archive="-XX:SharedArchiveFile=%start%\commands.jsa"
"%java%.exe" "@%start%\commands.options" %own% %archive% %CANBENCH_JAVA_OPTIONS% "-Dcanbench.home=%canbench_home%" -jar "%start%\commands.jar" %*
exit /b %errorlevel%

:workbench
if not defined CANBENCH_WORKSPACE set "CANBENCH_WORKSPACE=%USERPROFILE%\.canbench\workspace"
if not "%~1"=="" set open=-open "%~f1"
rem Java writes the workbench's class archive when it closes, on top of the runtime's own.
if exist "%runtime%\bin\server\classes.jsa" set archive="-XX:ArchiveClassesAtExit=%start%\workbench.jsa"
if exist "%start%\workbench.jsa" set archive="-XX:SharedArchiveFile=%start%\workbench.jsa"
start "" "%java%w.exe" "@%start%\workbench.options" %archive% %CANBENCH_JAVA_OPTIONS% "-Dcanbench.home=%canbench_home%" "-Dcanbench.examples=%canbench_home%\examples" -jar "%start%\workbench.jar" -data "%CANBENCH_WORKSPACE%" %open%
