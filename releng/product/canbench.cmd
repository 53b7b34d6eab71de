@echo off
rem Starts the installed Canbench: a command, or else the workbench.
setlocal
set "home=%~dp0"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"

rem Older versions of Java do not know this option.
"%java%" --enable-native-access=ALL-UNNAMED -version >nul 2>&1
if errorlevel 1 (
  echo Canbench needs Java 17 or newer. Install it, or set JAVA_HOME. 1>&2
  exit /b 2
)

if "%~1"=="" goto workbench
for %%c in (run results safe check eds adapters sdo nmt scpi sim trace scan lss pdo config lsp completion) do if "%~1"=="%%c" goto command
if "%~2"=="" if exist "%~1" goto workbench

:command
"%java%" -XX:+UseSerialGC --enable-native-access=ALL-UNNAMED -Xss8m -Djava.awt.headless=true -Dguice_bytecode_gen_option=DISABLED %CANBENCH_JAVA_OPTIONS% ^
  -cp "%home%plugins\*" org.canbench.cli.Main %*
exit /b %errorlevel%

:workbench
if not defined CANBENCH_WORKSPACE set "CANBENCH_WORKSPACE=%USERPROFILE%\.canbench\workspace"
for %%j in ("%home%plugins\org.eclipse.equinox.launcher_*.jar") do set "launcher=%%~fj"
set "open="
if not "%~1"=="" set open=-open "%~f1"
start "" "%java%w" "@%home%workbench.options" %CANBENCH_JAVA_OPTIONS% "-Dcanbench.examples=%home%examples" ^
  -jar "%launcher%" -data "%CANBENCH_WORKSPACE%" %open%
