thing = {name: "thing", own: function() : return m.name : end function}
none = invalid
print thing.own?(); " "; thing["own"]?(); " "; thing.missing?(); " "; thing["missing"]?()
print none?.own(1 / 0); " "; none?[0, 1]; " "; none?@id; thing.count?()
