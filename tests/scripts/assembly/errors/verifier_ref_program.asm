.program p(ref int n) .end_program ; expect error: has a ref parameter, which only a function can have
