; Each function returns 1 if its opcode jumps.

.function int ifeq_jumps(int a)
  iload a ifeq yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int ifne_jumps(int a)
  iload a ifne yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function

.program p
  .trigger_on_init
  ldc_int -1 call ifeq_jumps concat 1 print ; expect: 0
  ldc_int 0 call ifeq_jumps concat 1 print  ; expect: 1
  ldc_int 2 call ifeq_jumps concat 1 print  ; expect: 0

  ldc_int -1 call ifne_jumps concat 1 print ; expect: 1
  ldc_int 0 call ifne_jumps concat 1 print  ; expect: 0
  ldc_int 2 call ifne_jumps concat 1 print  ; expect: 1
.end_program
