/* Libraries for Arduino include the class Stream by this name. */
#include "Arduino.h"
