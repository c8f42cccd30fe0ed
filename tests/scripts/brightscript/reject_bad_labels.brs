again:
again:
goto agian
