@echo off
rem Runs EPI Unwarp's command line on Windows, and builds it first if need be.
rem JAVA_HOME chooses the JVM, and JAVA_OPTS holds options for it. Not yet run on Windows.
setlocal
set "EPI_JAVA=java"
if defined JAVA_HOME set "EPI_JAVA=%JAVA_HOME%\bin\java"

call :find_jar
if defined EPI_JAR goto run
>&2 echo epi-unwarp: building the jar, which is needed only once...
pushd "%~dp0"
call mvn -B -q -Dunchecked -Dmaven.test.skip=true package 1>&2
popd
call :find_jar
if defined EPI_JAR goto run
>&2 echo epi-unwarp: the build failed; see above. It needs Maven and JDK 17 or later.
exit /b 1

:run
"%EPI_JAVA%" -Djava.awt.headless=true %JAVA_OPTS% -jar "%EPI_JAR%" %*
exit /b %ERRORLEVEL%

:find_jar
set "EPI_JAR="
for %%J in ("%~dp0target\EPI_Unwarp-*-all.jar") do set "EPI_JAR=%%~fJ"
exit /b 0
