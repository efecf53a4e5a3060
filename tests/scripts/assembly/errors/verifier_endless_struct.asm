.struct Chain(int link, Chain rest) ; expect error: a struct can hold itself only in a list or a map
