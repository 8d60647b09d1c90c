package com.acs.audiojack;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.List;
import java.util.stream.Collectors;

/** Hex, and the files in test-vectors. */
public final class Vectors {
    private Vectors() {
    }

    /** Spaces are ignored. */
    public static byte[] bytes(String hex) {
        String digits = hex.replace(" ", "");
        byte[] bytes = new byte[digits.length() / 2];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) Integer.parseInt(digits.substring(2 * i, 2 * i + 2), 16);
        }
        return bytes;
    }

    /** In upper case. */
    public static String hex(byte[] bytes) {
        StringBuilder hex = new StringBuilder();
        for (byte value : bytes) {
            hex.append(String.format("%02X", value));
        }
        return hex.toString();
    }

    static List<String> lines(String file) throws IOException {
        return Files.readAllLines(Paths.get(System.getProperty("acrkit.vectors"), file));
    }

    /** The rows of a table, without its comments and its heading. */
    static List<String[]> rows(String file) throws IOException {
        return lines(file).stream().filter(line -> !line.startsWith("#")).skip(1).map(line -> line.split("\t"))
                .collect(Collectors.toList());
    }
}
