.constant string "slots"
.const int most = 3
.const int[] primes

.program slots
  .limit_locals 2 iload 2 ; expect error: there is no slot 2 with a .limit_locals of 2; it needs 3 or more
.end_program

.program noConstant
  ldc_int #99 ; expect error: there is no constant 99
.end_program

.program wrongConstant
  ldc_float #0 ; expect error: constant 0 is not a float
.end_program

.program callsProgram
  call #0 ; expect error: 'slots' is a program, and cannot be called
.end_program

.program notAList
  list_new int 0 ; expect error: list_new needs a list type, such as int[]
.end_program

.program tooDeep
  list_pop int[] 1 1 ; expect error: list_pop with 1 index needs more levels of list
.end_program

.program wrongUpdate
  iconst_1 update fadd int 1 ; expect error: fadd cannot update an int
.end_program

.program randomUpdate
  iconst_1 update irandom int 1 ; expect error: irandom cannot update an int
.end_program

.program storesConstant
  iconst_1 gstore most ; expect error: 'most' is a constant, and cannot change
.end_program

.program setsConstant
  iconst_1 set global most ; expect error: 'most' is a constant
.end_program

.program updatesConstant
  iconst_1 update iadd global most ; expect error: 'most' is a constant
.end_program

.program pushesConstant
  iconst_1 list_push global primes ; expect error: 'primes' is a constant
.end_program

.program unreachable
  return list_pop global primes ; expect error: 'primes' is a constant
.end_program
