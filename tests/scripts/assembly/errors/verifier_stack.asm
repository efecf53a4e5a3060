.function void takes(int a, string b) .end_function

.program empty
  pop ; expect error: pop needs 1 value on the stack, which holds none
.end_program

.program short
  iconst_1 iadd ; expect error: iadd needs 2 values on the stack, which holds only [int]
.end_program

.program convertible
  iconst_1 print ; expect error: print needs a string where the stack [int] has an int; convert it with cast_inttostring
.end_program

.program inconvertible
  iconst_1 task_stop ; expect error: check the order of the values
.end_program

.program notAList
  iconst_1 list_length ; expect error: list_length needs a list where the stack [int] has an int
.end_program

.program growing
  again: iconst_1 goto again ; expect error: each turn of this loop leaves 1 value on the stack
.end_program

.program meeting
  iconst_1 ifeq done iconst_2 done: nop ; expect error: this path goes on with the stack [int], and meets another that has []
.end_program

.program joining
  zero int[] concat 1 ; expect error: concat cannot join
.end_program

.program searching
  zero int[] zero float list_contains ; expect error: list_contains looks for a float in
.end_program

.program comparing
  zero int zero float if_equal done done: ; expect error: if_equal needs a float
.end_program

.program arguments
  iconst_1 iconst_2 call takes ; expect error: argument 2 of 'takes' is an int here, but must be a string
.end_program

.function int fallsOff()
  nop ; expect error: this path reaches the end of 'fallsOff' without returning an int
.end_function

.function string wrongReturn()
  iconst_1 ireturn ; expect error: 'wrongReturn' returns a string, and this returns an int; use areturn
.end_function
