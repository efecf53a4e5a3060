.program p
  ldc_string "open  ; expect error: this string never ends
  ldc_string $"\q"  ; expect error: unknown escape
  ldc_string “door” ; expect error: curly quote
  ldc_string 'door' ; expect error: text goes between double quotes
  ldc_int –1        ; expect error: is a dash
  nop §             ; expect error: the character '§' has no meaning here
  "door"            ; expect error: expected an opcode, a label or a directive
.end_program
