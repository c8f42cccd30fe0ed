' A trap carries no value, so what is thrown travels here.
DIM thrown$

' Where values of several types meet, they are strings: a byte that no text has, the type, a number.
CONST nil$ = "\xFFnil:"

DIM stored_floats#(15)
DIM stored_count%

' A list or a map is the number of a stretch of these cells. A map's are keys and values in turn.
DIM heap_cells$(63)
DIM heap_start%(15)
DIM heap_count%(15)
DIM heap_room%(15)
DIM heap_used%
DIM heap_lists%

SUB throw_value(value$)
  thrown$ = value$
  ERROR 9
END SUB

FUNCTION kind_of$(value$)
  IF ASC(value$) <> 255 THEN RETURN "string"
  RETURN MID$(value$, 2, INSTR(value$, ":") - 2)
END FUNCTION

FUNCTION any_integer$(n%)
  RETURN "\xFFinteger:" + STR$(n%)
END FUNCTION

FUNCTION any_boolean$(truth AS BOOLEAN)
  RETURN "\xFFboolean:" + STR$(truth)
END FUNCTION

FUNCTION any_list$(list%)
  RETURN "\xFFlist:" + STR$(list%)
END FUNCTION

FUNCTION any_map$(map%)
  RETURN "\xFFmap:" + STR$(map%)
END FUNCTION

FUNCTION any_function$(callee%)
  RETURN "\xFFfunction:" + STR$(callee%)
END FUNCTION

' STR$ would lose digits, so the number is the float's place in an array.
FUNCTION any_float$(x#)
  stored_count% = stored_count% + 1
  IF stored_count% > UBOUND(stored_floats#) THEN REDIM PRESERVE stored_floats#(stored_count% * 2)
  stored_floats#(stored_count%) = x#
  RETURN "\xFFfloat:" + STR$(stored_count%)
END FUNCTION

FUNCTION as_integer%(value$)
  RETURN read_integer%(MID$(value$, INSTR(value$, ":") + 1))
END FUNCTION

FUNCTION as_boolean(value$) AS BOOLEAN
  RETURN RIGHT$(value$, 1) = "1"
END FUNCTION

FUNCTION as_float#(value$)
  IF kind_of$(value$) = "integer" THEN RETURN as_integer%(value$)
  RETURN stored_floats#(as_integer%(value$))
END FUNCTION

FUNCTION same_value(a$, b$) AS BOOLEAN
  IF kind_of$(a$) = "float" AND kind_of$(b$) = "float" THEN RETURN as_float#(a$) = as_float#(b$)
  RETURN a$ = b$
END FUNCTION

' Below, at or above zero as the first comes before, with or after the second.
FUNCTION value_order#(a$, b$)
  IF same_value(a$, b$) THEN RETURN 0
  IF kind_of$(a$) = "float" THEN RETURN as_float#(a$) - as_float#(b$)
  IF kind_of$(a$) = "string" AND a$ < b$ THEN RETURN -1
  IF kind_of$(a$) = "integer" AND as_integer%(a$) < as_integer%(b$) THEN RETURN -1
  RETURN 1
END FUNCTION

' VAL keeps only 53 bits.
FUNCTION read_integer%(text$)
  DIM low%
  IF LEN(text$) < 16 THEN RETURN VAL(text$)
  low% = VAL(RIGHT$(text$, 9))
  IF LEFT$(text$, 1) = "-" THEN low% = -low%
  RETURN VAL(LEFT$(text$, LEN(text$) - 9)) \ 1 * 1000000000 + low%
END FUNCTION

FUNCTION read_float#(text$)
  ON ERROR GOTO too_large
  RETURN VAL(text$)
  too_large:
  IF LEFT$(text$, 1) = "-" THEN RETURN -1.0 / 0.0
  RETURN 1.0 / 0.0
END FUNCTION

FUNCTION boolean_text$(truth AS BOOLEAN)
  IF truth THEN RETURN "true"
  RETURN "false"
END FUNCTION

' The shortest digits that read back as the number, with no exponent.
FUNCTION number_text$(x#)
  DIM digits$, point%, kept%, size%
  IF x# <> x# THEN RETURN "NaN"
  IF x# < 0 THEN RETURN "-" + number_text$(-x#)
  IF x# > 1.7976931348623157E308 THEN RETURN "inf"
  IF INSTR(STR$(x#), "e") = 0 AND VAL(STR$(x#)) = x# THEN RETURN STR$(x#)
  digits$ = exact_digits$(x#)
  point% = INSTR(digits$, ".") - 1
  digits$ = LEFT$(digits$, point%) + MID$(digits$, point% + 2) + text_repeat$("0", 18)
  WHILE LEFT$(digits$, 1) = "0"
    digits$ = MID$(digits$, 2)
    point% = point% - 1
  WEND
  DO
    size% = size% + 1
    kept% = (read_integer%(LEFT$(digits$, size% + 1)) + 5) \ 10
  LOOP UNTIL size% = 17 OR read_float#(STR$(kept%) + "e" + STR$(point% - size%)) = x#
  point% = point% + LEN(STR$(kept%)) - size%
  WHILE kept% MOD 10 = 0
    kept% = kept% \ 10
  WEND
  digits$ = STR$(kept%)
  IF point% <= 0 THEN RETURN "0." + text_repeat$("0", -point%) + digits$
  IF point% >= LEN(digits$) THEN RETURN digits$ + text_repeat$("0", point% - LEN(digits$))
  RETURN LEFT$(digits$, point%) + "." + MID$(digits$, point% + 1)
END FUNCTION

' Every digit of a positive number, with a point among them.
FUNCTION exact_digits$(x#)
  DIM digit%(1100), size%, twos%, places%, factor%, carry%, pass%, i%, text$
  WHILE x# >= 9007199254740992.0
    x# = x# / 2
    twos% = twos% + 1
  WEND
  WHILE x# <> FLOOR(x#)
    x# = x# * 2
    places% = places% + 1
  WEND
  factor% = 2
  IF places% > 0 THEN factor% = 5
  carry% = x#
  FOR pass% = 0 TO twos% + places%
    i% = 0
    WHILE i% < size% OR carry% > 0
      carry% = carry% + digit%(i%) * factor%
      digit%(i%) = carry% MOD 10
      carry% = carry% \ 10
      i% = i% + 1
    WEND
    size% = i%
  NEXT
  IF size% < places% THEN size% = places%
  FOR i% = size% TO 0 STEP -1
    text$ = text$ + STR$(digit%(i%))
    IF i% = places% THEN text$ = text$ + "."
  NEXT
  RETURN text$
END FUNCTION

' An infinity or NaN where ^ would trap.
FUNCTION float_power#(a#, b#)
  ON ERROR GOTO not_finite
  RETURN a# ^ b#
  not_finite:
  IF ERR() = 6 OR a# <> a# OR b# <> b# THEN RETURN 0.0 / 0.0
  IF (a# < 0 OR 1 / a# < 0) AND b# / 2 - FLOOR(b# / 2) = 0.5 THEN RETURN -1.0 / 0.0
  RETURN 1.0 / 0.0
END FUNCTION

FUNCTION float_root#(x#)
  IF x# < 0 THEN RETURN 0.0 / 0.0
  RETURN SQR(x#)
END FUNCTION

FUNCTION float_log#(x#)
  IF x# < 0 THEN RETURN 0.0 / 0.0
  IF x# = 0 THEN RETURN -1.0 / 0.0
  RETURN LOG(x#)
END FUNCTION

FUNCTION text_repeat$(text$, times%)
  DIM half$
  IF times% < 1 THEN RETURN ""
  half$ = text_repeat$(text$, times% \ 2)
  IF times% MOD 2 = 0 THEN RETURN half$ + half$
  RETURN half$ + half$ + text$
END FUNCTION

' Strings are bytes of UTF-8. This is how many the first characters take.
FUNCTION text_bytes%(text$, characters%)
  DIM bytes%
  WHILE characters% > 0 AND bytes% < LEN(text$)
    DO
      bytes% = bytes% + 1
    LOOP WHILE ASC(MID$(text$, bytes% + 1, 1)) \ 64 = 2
    characters% = characters% - 1
  WEND
  RETURN bytes%
END FUNCTION

FUNCTION text_length%(text$)
  DIM characters%, i%
  FOR i% = 1 TO LEN(text$)
    IF ASC(MID$(text$, i%, 1)) \ 64 <> 2 THEN characters% = characters% + 1
  NEXT
  RETURN characters%
END FUNCTION

FUNCTION text_from$(text$, start%)
  RETURN MID$(text$, text_bytes%(text$, start%) + 1)
END FUNCTION

FUNCTION text_slice$(text$, start%, characters%)
  text$ = text_from$(text$, start%)
  RETURN LEFT$(text$, text_bytes%(text$, characters%))
END FUNCTION

FUNCTION text_find%(text$, part$, start%)
  DIM found%
  found% = INSTR(text_bytes%(text$, start%) + 1, text$, part$)
  IF found% = 0 THEN RETURN -1
  RETURN text_length%(LEFT$(text$, found% - 1))
END FUNCTION

FUNCTION text_starts(text$, part$) AS BOOLEAN
  RETURN LEFT$(text$, LEN(part$)) = part$
END FUNCTION

FUNCTION text_ends(text$, part$) AS BOOLEAN
  RETURN RIGHT$(text$, LEN(part$)) = part$
END FUNCTION

FUNCTION text_replace$(text$, old$, fresh$)
  DIM done$, found%
  DO
    found% = INSTR(text$, old$)
    IF found% = 0 THEN RETURN done$ + text$
    done$ = done$ + LEFT$(text$, found% - 1) + fresh$
    text$ = MID$(text$, found% + LEN(old$))
  LOOP
END FUNCTION

FUNCTION text_code%(text$)
  DIM code%, room%, i%
  code% = ASC(text$)
  room% = 128
  FOR i% = 2 TO text_bytes%(text$, 1)
    code% = code% * 64 + ASC(MID$(text$, i%, 1)) - 128
    room% = 2 * 32 ^ i%
  NEXT
  RETURN code% MOD room%
END FUNCTION

FUNCTION text_character$(code%)
  DIM tail$, room%
  IF code% < 128 THEN RETURN CHR$(code%)
  room% = 64
  WHILE code% >= room%
    tail$ = CHR$(128 + code% MOD 64) + tail$
    code% = code% \ 64
    room% = room% \ 2
  WEND
  RETURN CHR$(256 - room% * 2 + code%) + tail$
END FUNCTION

FUNCTION is_white_space(character$) AS BOOLEAN
  SELECT CASE text_code%(character$)
    CASE 9 TO 13, 32, 133, 160, 5760, 8192 TO 8202, 8232, 8233, 8239, 8287, 12288
      RETURN TRUE
  END SELECT
  RETURN FALSE
END FUNCTION

FUNCTION text_trim$(text$)
  DIM last%
  WHILE is_white_space(text$)
    text$ = text_from$(text$, 1)
  WEND
  last% = text_length%(text$) - 1
  WHILE last% > 0 AND is_white_space(text_from$(text$, last%))
    last% = last% - 1
  WEND
  RETURN text_slice$(text$, 0, last% + 1)
END FUNCTION

FUNCTION new_container%()
  heap_lists% = heap_lists% + 1
  IF heap_lists% > UBOUND(heap_start%) THEN
    REDIM PRESERVE heap_start%(heap_lists% * 2)
    REDIM PRESERVE heap_count%(heap_lists% * 2)
    REDIM PRESERVE heap_room%(heap_lists% * 2)
  END IF
  RETURN heap_lists%
END FUNCTION

FUNCTION list_count%(list%)
  RETURN heap_count%(list%)
END FUNCTION

FUNCTION list_item$(list%, position%)
  RETURN heap_cells$(heap_start%(list%) + position%)
END FUNCTION

FUNCTION list_integer%(list%, position%)
  RETURN as_integer%(list_item$(list%, position%))
END FUNCTION

FUNCTION list_float#(list%, position%)
  RETURN as_float#(list_item$(list%, position%))
END FUNCTION

FUNCTION list_item_or_nil$(list%, position%)
  IF position% < 0 OR position% >= heap_count%(list%) THEN RETURN nil$
  RETURN list_item$(list%, position%)
END FUNCTION

SUB list_set(list%, position%, item$)
  heap_cells$(heap_start%(list%) + position%) = item$
END SUB

' A full list moves to a longer stretch.
SUB list_push(list%, item$)
  DIM size%, i%
  size% = heap_count%(list%)
  IF size% = heap_room%(list%) THEN
    heap_room%(list%) = size% * 2 + 4
    IF heap_used% + heap_room%(list%) > UBOUND(heap_cells$) THEN
      REDIM PRESERVE heap_cells$((heap_used% + heap_room%(list%)) * 2)
    END IF
    FOR i% = 0 TO size% - 1
      heap_cells$(heap_used% + i%) = list_item$(list%, i%)
    NEXT
    heap_start%(list%) = heap_used%
    heap_used% = heap_used% + heap_room%(list%)
  END IF
  list_set(list%, size%, item$)
  heap_count%(list%) = size% + 1
END SUB

FUNCTION list_filled%(size%, item$)
  DIM list%, i%
  list% = new_container%()
  FOR i% = 1 TO size%
    list_push(list%, item$)
  NEXT
  RETURN list%
END FUNCTION

FUNCTION list_pop$(list%)
  IF heap_count%(list%) = 0 THEN RETURN nil$
  heap_count%(list%) = heap_count%(list%) - 1
  RETURN list_item$(list%, heap_count%(list%))
END FUNCTION

FUNCTION map_size%(map%)
  RETURN heap_count%(map%) \ 2
END FUNCTION

' Where the key's value is, or 0.
FUNCTION map_place%(map%, key$)
  DIM i%
  FOR i% = 0 TO heap_count%(map%) - 1 STEP 2
    IF heap_cells$(heap_start%(map%) + i%) = key$ THEN RETURN i% + 1
  NEXT
  RETURN 0
END FUNCTION

FUNCTION map_has(map%, key$) AS BOOLEAN
  RETURN map_place%(map%, key$) > 0
END FUNCTION

FUNCTION map_get$(map%, key$)
  DIM place%
  place% = map_place%(map%, key$)
  IF place% = 0 THEN RETURN nil$
  RETURN list_item$(map%, place%)
END FUNCTION

FUNCTION map_integer%(map%, key$)
  RETURN as_integer%(map_get$(map%, key$))
END FUNCTION

FUNCTION map_float#(map%, key$)
  RETURN as_float#(map_get$(map%, key$))
END FUNCTION

SUB map_set(map%, key$, value$)
  DIM place%
  place% = map_place%(map%, key$)
  IF place% > 0 THEN
    list_set(map%, place%, value$)
  ELSE
    list_push(map%, key$)
    list_push(map%, value$)
  END IF
END SUB

SUB map_remove(map%, key$)
  DIM i%
  IF NOT map_has(map%, key$) THEN EXIT SUB
  FOR i% = map_place%(map%, key$) + 1 TO heap_count%(map%) - 1
    list_set(map%, i% - 2, list_item$(map%, i%))
  NEXT
  heap_count%(map%) = heap_count%(map%) - 2
END SUB

FUNCTION map_keys%(map%)
  DIM keys%, i%
  keys% = new_container%()
  FOR i% = 0 TO heap_count%(map%) - 1 STEP 2
    list_push(keys%, list_item$(map%, i%))
  NEXT
  RETURN keys%
END FUNCTION

' A copy that shares no list or map with the original, records aside.
FUNCTION deep_copy$(value$)
  DIM kind$, original%, copy%, i%
  kind$ = kind_of$(value$)
  IF kind$ <> "list" AND kind$ <> "map" THEN RETURN value$
  original% = as_integer%(value$)
  IF kind$ = "map" AND map_has(original%, "is_record") THEN RETURN value$
  copy% = new_container%()
  FOR i% = 0 TO heap_count%(original%) - 1
    list_push(copy%, deep_copy$(list_item$(original%, i%)))
  NEXT
  RETURN "\xFF" + kind$ + ":" + STR$(copy%)
END FUNCTION
