.program compare
  zero string iconst_1 str_compare ; expect error: str_compare needs a string
.end_program

.program starts
  zero string iconst_1 str_starts ; expect error: str_starts needs a string
.end_program

.program ends
  zero string iconst_1 str_ends ; expect error: str_ends needs a string
.end_program

.program split
  zero string iconst_1 str_split ; expect error: str_split needs a string
.end_program

.program trim
  iconst_1 str_trim ; expect error: str_trim needs a string
.end_program

.program upper
  iconst_1 str_upper ; expect error: str_upper needs a string
.end_program

.program lower
  iconst_1 str_lower ; expect error: str_lower needs a string
.end_program

.program replace
  zero string dup str_replace ; expect error: str_replace needs 3 values on the stack
.end_program

.program join
  zero int[] zero string str_join ; expect error: str_join needs a
.end_program
