goto inside
try
catch e
    inside:
    throw e
end try
