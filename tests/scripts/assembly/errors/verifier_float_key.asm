.global map(float, int) heights ; expect error: has a key that is no int, bool, string, enum, entity, task or struct of those
