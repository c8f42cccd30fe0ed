#const debug = true
#if degub
#end if
