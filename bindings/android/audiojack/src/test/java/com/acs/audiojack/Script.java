package com.acs.audiojack;

import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** A reader that expects exact messages, and gives set answers. */
final class Script implements Link {
    /** In hex: a request, its answer, the next request, and so on. */
    final Deque<String> messages = new ArrayDeque<>();

    Script(String... conversation) {
        add(conversation);
    }

    /** A conversation that ACS's library had. */
    static Script captured(String name) throws IOException {
        Script script = new Script();
        for (String[] row : Vectors.rows("captures/" + name + ".tsv")) {
            script.add(Vectors.hex(Frames.message(Vectors.bytes(row[1]))));
        }
        return script;
    }

    Script add(String... conversation) {
        Arrays.stream(conversation).forEach(message -> messages.add(message.replace(" ", "")));
        return this;
    }

    @Override
    public byte[] request(byte[] message) {
        assertEquals(messages.poll(), Vectors.hex(message));
        return Vectors.bytes(messages.remove());
    }
}
