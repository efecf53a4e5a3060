// Declares nothing, so that a test can put anything after an import.
