queue = []
queue.psuh(1)
