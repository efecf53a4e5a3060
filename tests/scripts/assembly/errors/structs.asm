.struct Item(string name, int price)
.struct Item()                  ; expect error: there is already a struct 'Item'
.struct Twice(int a, int a)     ; expect error: there is already a field 'a'
.struct Short(vec3 at = (1, 2)) ; expect error: has 3 fields
.struct Bare(int[] list = 1)    ; expect error: put its parts in parentheses
.struct Owned(entity owner = 1) ; expect error: it can only start as none
.type int[]                     ; expect error: .type takes a map or a function type
.global map(int) half           ; expect error: a map has the type of its keys and that of its values
.global map<int,int> angled     ; expect error: in assembly, write map(string, int)

.program p
  get Item 1 (prise)   ; expect error: did you mean 'price'?
  get Item 1 ([])      ; expect error: [] needs a list or a map
  get Item[] 1 (price) ; expect error: write [] for a step to one of its items
.end_program
