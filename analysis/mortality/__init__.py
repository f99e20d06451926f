"""The risk of death in therapeutic feeding centres, after Prudhon and others (Am J Epidemiol 1996;144:116-23)."""
