package dev.loopmonitor.netty41;

import java.lang.reflect.Field;

import org.jspecify.annotations.Nullable;

/**
 * A field of Netty's. Its 4.1 loops cannot be subclassed, and have no other hook for I/O.
 * Access is checked on construction, and reading allocates nothing.
 */
final class PrivateField {

	private final Field field;

	/**
	 * Finds the field.
	 * @throws IllegalStateException if this version of Netty lacks it or hides it
	 */
	PrivateField(String className, String name) {
		try {
			this.field = Class.forName(className, false, PrivateField.class.getClassLoader()).getDeclaredField(name);
			this.field.setAccessible(true);
		}
		catch (ReflectiveOperationException | RuntimeException ex) {
			throw new IllegalStateException(className + "." + name + " is out of reach in this version of Netty", ex);
		}
	}

	@Nullable Object get(Object owner) {
		try {
			return this.field.get(owner);
		}
		catch (IllegalAccessException ex) {
			throw refused(ex);
		}
	}

	void set(Object owner, @Nullable Object value) {
		try {
			this.field.set(owner, value);
		}
		catch (IllegalAccessException ex) {
			throw refused(ex);
		}
	}

	private IllegalStateException refused(IllegalAccessException cause) {
		return new IllegalStateException("this JVM refuses access to " + this.field, cause);
	}

}
