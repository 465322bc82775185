package io.zhat.stan.source;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** A file of text, with the name by which messages call it. */
public record Source(String name, String text) implements Serializable {
    private static final int SNIFFED_BYTES = 4096;

    /**
     * Decodes a file as an editor or a spreadsheet may have saved it: UTF-8, UTF-16 or UTF-32, with or without a
     * byte-order mark, or else a code page. Names and numbers are ASCII, so which code page does not matter.
     */
    public static Source decode(String name, byte[] bytes) {
        String text;
        try {
            text = unicodeForm(bytes)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            text = new String(bytes, Charset.forName("windows-1252")).replace("\u00ef\u00bb\u00bf", "");
        }
        // Files that were joined have a mark at each seam, and DOS ended a file with Ctrl-Z.
        text = text.replace("\ufeff", "").replace("\r\n", "\n").replace('\r', '\n');
        return new Source(name, text.endsWith("\u001a") ? text.substring(0, text.length() - 1) : text);
    }

    /** Tells the wide encodings by where ASCII characters leave zero bytes. */
    public static Charset unicodeForm(byte[] bytes) {
        int length = Math.min(bytes.length, SNIFFED_BYTES);
        int[] zeros = new int[4];
        for (int i = 0; i < length; i++) {
            zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
        }
        int most = length / 8;
        if (zeros[1] > most && zeros[2] > most) {
            return Charset.forName(zeros[3] > zeros[0] ? "UTF-32LE" : "UTF-32BE");
        }
        if (length >= 2 && (bytes[0] == (byte) 0xff || bytes[0] == (byte) 0xfe) && (bytes[0] ^ bytes[1]) == 1) {
            return StandardCharsets.UTF_16;
        }
        if (zeros[1] > most && zeros[3] > most) {
            return StandardCharsets.UTF_16LE;
        }
        return zeros[0] > most && zeros[2] > most ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }
}
