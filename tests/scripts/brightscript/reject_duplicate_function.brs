sub twice()
end sub

sub TWICE()
end sub
