.global string name = call f
.function int f() ; expect error: 'f' gives 'name' its first value, so it must take nothing and return a string
  iconst_1 ireturn
.end_function
