.program wide
  iconst_1 format "1001" ; expect error: its width can be at most 1000
.end_program

.program wrapsAround
  iconst_1 format "4294967297d" ; expect error: its width can be at most 1000
.end_program

.program precise
  zero float format ".999999999999f" ; expect error: its precision can be at most 100
.end_program

.program malformed
  iconst_1 format "d5" ; expect error: a format has a fill
.end_program

.program wholeFloat
  zero float format "d" ; expect error: it is for an int
.end_program

.program decimalInt
  iconst_1 format ".2d" ; expect error: an int has no decimals
.end_program

.program numberText
  zero string format "05" ; expect error: it is for a number
.end_program

.program vector
  zero vec2 format "5" ; expect error: format needs an int, a float or a string
.end_program
