; Each function returns 1 if its opcode jumps.

.function int if_equal_jumps(int[] a, int[] b)
  load int[] a load int[] b if_equal yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_unequal_jumps(int[] a, int[] b)
  load int[] a load int[] b if_unequal yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function

.program p
  .trigger_on_init
  iconst_1 iconst_2 list_new int[] 2 iconst_1 iconst_2 list_new int[] 2 call if_equal_jumps concat 1 print ; expect: 1
  iconst_1 iconst_2 list_new int[] 2 iconst_1 iconst_3 list_new int[] 2 call if_equal_jumps concat 1 print ; expect: 0
  iconst_1 iconst_2 list_new int[] 2 iconst_1 list_new int[] 1 call if_equal_jumps concat 1 print ; expect: 0

  iconst_1 iconst_2 list_new int[] 2 iconst_1 iconst_2 list_new int[] 2 call if_unequal_jumps concat 1 print ; expect: 0
  iconst_1 iconst_2 list_new int[] 2 iconst_1 iconst_3 list_new int[] 2 call if_unequal_jumps concat 1 print ; expect: 1
  iconst_1 iconst_2 list_new int[] 2 iconst_1 list_new int[] 1 call if_unequal_jumps concat 1 print ; expect: 1
.end_program
