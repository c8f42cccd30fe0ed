print createObject("roSGNode", "Label")
