"""What the compiled modules were built from. setup.py fills this in."""

cdef extern from *:
    """
    #define TEXT(word) #word
    #define TEXT_OF(macro) TEXT(macro)
    #define SOURCES_TEXT TEXT_OF(INRC2_SOURCES)
    """
    const char* SOURCES_TEXT

SOURCES = SOURCES_TEXT.decode()
