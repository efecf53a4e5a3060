.enum Item(sword, sword)        ; expect error: there is already a member 'sword'
.enum Item()                    ; expect error: there is already an enum 'Item'
.enum float(a)                  ; expect error: 'float' is a type already
.enum Big(a = 2147483647, b)    ; expect error: this member would come after the largest int
.global Itme held               ; expect error: did you mean 'Item'?
