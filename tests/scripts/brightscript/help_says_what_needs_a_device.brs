message = wait(0, invalid)
