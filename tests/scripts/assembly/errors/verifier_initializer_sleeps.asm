.global int late = call f
.function void nap() iconst_1 sleep .end_function
.function int f() ; expect error: so it must not sleep or wait
  call nap iconst_1 ireturn
.end_function
