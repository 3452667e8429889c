/** The wire format of FDL frames and S7 PDUs, with the PDU encoder and decoder. Not exported. */
@NullMarked
package io.ferrule.s7.codec;

import org.jspecify.annotations.NullMarked;
