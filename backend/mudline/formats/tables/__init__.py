"""Tables as people keep them: one reader (`finding`, `table`) and a module for each subject."""
