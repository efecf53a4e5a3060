; crunch and fib of workloads.prg, in the 47 classic opcodes. These have no externs, so put(id, value) is a setint.
; A classic program has no parameters either: the runner appends one for each id, which calls the function with it.

.function crunch(I)V
  ; slots: 1 id, 2 x, 3 i
  iload 1  istore 2
  iconst_0  istore 3
test:
  iload 3  ldc_int 1000  if_icmpge done
  iload 2  ldc_int 75  imul  ldc_int 74  iadd  ldc_int 65537  irem  istore 2
  iload 2  iconst_2  irem  ifne next
  iload 2  iload 3  iadd  istore 2
next:
  iload 3  iconst_1  iadd  istore 3
  goto test
done:
  ldc_string "put"  iload 1  iload 2  setint_ply
  return
.end_function

.function fibonacci(I)I
  iload 1  iconst_2  if_icmpge recurse
  iload 1  ireturn
recurse:
  iload 1  iconst_1  isub  call fibonacci
  iload 1  iconst_2  isub  call fibonacci
  iadd  ireturn
.end_function

.function fib(I)V
  ldc_string "put"  iload 1  ldc_int 32  call fibonacci  setint_ply
  return
.end_function
