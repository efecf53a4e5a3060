.program p
  ldc_itn 7           ; expect error: there is no opcode 'ldc_itn'; did you mean 'ldc_int'?
  somewhere           ; expect error: if it is a label, write 'somewhere:'
  iconst_9            ; expect error: use 'ldc_int 9'
  iadd 3              ; expect error: the opcode before it takes no further operand
  ldc_int             ; expect error: something is missing after 'ldc_int'; add an int
  ldc_int 1.5         ; expect error: expected an int, not '1.5'; write a whole number
  ldc_int "1"         ; expect error: expected an int, not a string
  ldc_int 2147483648  ; expect error: out of range for an int; use -2147483648 to 2147483647
  ldc_int 0x100000000 ; expect error: out of range for an int
  ldc_int -0x80000001 ; expect error: out of range for an int
  ldc_float much      ; expect error: expected a float, not 'much'
  ldc_float --1       ; expect error: expected a float
  ldc_float nan_0x10  ; expect error: expected a float
  ldc_string door     ; expect error: put it in quotes: "door"
  iload 0             ; expect error: out of range for a slot; use 1 to 65535
  concat 4097         ; expect error: out of range for a count
  zero flaot          ; expect error: did you mean 'float'?
  zero void           ; expect error: the types are int, bool
  goto (              ; expect error: expected a label, not '('
  nop @0              ; expect error: there is no line 0
.end_program
