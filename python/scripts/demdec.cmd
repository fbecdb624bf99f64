@setlocal
@set "PATH=%~dp0;%~dp0..;%PATH%"
@python -m demdec %*
