; Each function returns 1 if its opcode jumps.

.function int if_acmpeq_jumps(string a, string b)
  aload a aload b if_acmpeq yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_acmpne_jumps(string a, string b)
  aload a aload b if_acmpne yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function

.program p
  .trigger_on_init
  ldc_string "a" ldc_string "b" aadd ldc_string "a" ldc_string "b" aadd call if_acmpeq_jumps concat 1 print ; expect: 1
  ldc_string "a" ldc_string "b" aadd ldc_string "a" ldc_string "B" aadd call if_acmpeq_jumps concat 1 print ; expect: 0
  ldc_string "a" ldc_string "b" aadd ldc_string "a" ldc_string "" aadd call if_acmpeq_jumps concat 1 print ; expect: 0

  ldc_string "a" ldc_string "b" aadd ldc_string "a" ldc_string "b" aadd call if_acmpne_jumps concat 1 print ; expect: 0
  ldc_string "a" ldc_string "b" aadd ldc_string "a" ldc_string "B" aadd call if_acmpne_jumps concat 1 print ; expect: 1
  ldc_string "a" ldc_string "b" aadd ldc_string "a" ldc_string "" aadd call if_acmpne_jumps concat 1 print ; expect: 1
.end_program
