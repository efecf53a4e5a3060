.program isign
  zero float isign ; expect error: isign needs an int
.end_program

.program fsign
  iconst_1 fsign ; expect error: fsign needs a float
.end_program

.program ftan
  iconst_1 ftan ; expect error: ftan needs a float
.end_program

.program fasin
  iconst_1 fasin ; expect error: fasin needs a float
.end_program

.program facos
  iconst_1 facos ; expect error: facos needs a float
.end_program

.program fatan
  iconst_1 fatan ; expect error: fatan needs a float
.end_program

.program fexp
  iconst_1 fexp ; expect error: fexp needs a float
.end_program

.program flog
  iconst_1 flog ; expect error: flog needs a float
.end_program

.program fpow
  zero float iconst_2 fpow ; expect error: fpow needs a float
.end_program

.program flerp
  zero float dup flerp ; expect error: flerp needs 3 values on the stack
.end_program

.program deltaTime
  delta_time sleep ; expect error: sleep needs an int
.end_program
