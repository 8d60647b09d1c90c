package com.acs.audiojack;

import static org.junit.Assert.assertEquals;

import java.io.File;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.Test;

/** Our compiled classes have exactly the surface in signatures.txt, as apps compile and link against it. */
public class SignaturesTest {
    private static final String PACKAGE = "com.acs.audiojack.";

    @Test
    public void nothingIsMissing() throws Exception {
        Set<String> missing = listed();
        missing.removeAll(compiled());
        assertEquals(Collections.emptySet(), missing);
    }

    @Test
    public void nothingIsAdded() throws Exception {
        Set<String> added = compiled();
        added.removeAll(listed());
        assertEquals(Collections.emptySet(), added);
    }

    private static Set<String> listed() throws Exception {
        Set<String> lines = new TreeSet<>();
        String type = null;
        for (String line : Files.readAllLines(Paths.get(SignaturesTest.class.getResource("/signatures.txt").toURI()))) {
            if (line.startsWith(" ")) {
                lines.add(type + ": " + line.trim());
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                type = line;
                lines.add(type);
            }
        }
        return lines;
    }

    private static Set<String> compiled() throws Exception {
        Set<String> lines = new TreeSet<>();
        for (String file : new File(CRC16.class.getResource("CRC16.class").toURI()).getParentFile().list()) {
            Class<?> type = Class.forName(PACKAGE + file.replace(".class", ""), false, CRC16.class.getClassLoader());
            if (isVisible(type.getModifiers())) {
                describe(type, lines);
            }
        }
        return lines;
    }

    private static void describe(Class<?> type, Set<String> lines) throws IllegalAccessException {
        String head = head(type);
        lines.add(head);
        for (Field field : type.getDeclaredFields()) {
            if (isVisible(field.getModifiers())) {
                lines.add(head + ": " + words(field.getModifiers()) + name(field.getType()) + " " + field.getName()
                        + (Modifier.isStatic(field.getModifiers()) ? " = " + field.get(null) : ""));
            }
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (isVisible(constructor.getModifiers())) {
                lines.add(head + ": " + words(constructor.getModifiers()) + name(type) + tail(constructor));
            }
        }
        for (Method method : type.getDeclaredMethods()) {
            if (isVisible(method.getModifiers())) {
                lines.add(head + ": " + words(method.getModifiers()) + name(method.getReturnType()) + " "
                        + method.getName() + tail(method));
            }
        }
    }

    private static String head(Class<?> type) {
        String head = type.isInterface() ? "interface " : words(type.getModifiers()) + "class ";
        Class<?> parent = type.getSuperclass();
        return head + name(type) + (parent == null || parent == Object.class ? "" : " extends " + name(parent))
                + (type.getInterfaces().length == 0 ? "" : " implements " + Arrays.toString(type.getInterfaces()));
    }

    private static String tail(Executable member) {
        String parameters = Arrays.stream(member.getParameterTypes()).map(SignaturesTest::name)
                .collect(Collectors.joining(", "));
        String thrown = Arrays.stream(member.getExceptionTypes()).map(SignaturesTest::name).sorted()
                .collect(Collectors.joining(", "));
        return "(" + parameters + ")" + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static String words(int modifiers) {
        String words = Modifier.toString(modifiers & ~Modifier.PUBLIC);
        return words.isEmpty() ? "" : words + " ";
    }

    private static String name(Class<?> type) {
        return type.getCanonicalName().replace(PACKAGE, "").replace("java.lang.", "");
    }
}
