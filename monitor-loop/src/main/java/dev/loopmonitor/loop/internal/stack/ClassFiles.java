package dev.loopmonitor.loop.internal.stack;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Reads the one attribute of a class file that reflection does not offer. */
final class ClassFiles {

	private static final int MAX_MAP_BYTES = 128 * 1024;

	/** The magic number and the version. */
	private static final int HEADER_BYTES = 8;

	/** The access flags, and two indexes into the constant pool. */
	private static final int DECLARATION_BYTES = 6;

	private ClassFiles() {
	}

	/** Returns a class's {@code SourceDebugExtension}, or nothing if it has none. */
	static String sourceDebugExtension(DataInputStream in) throws IOException {
		in.skipNBytes(HEADER_BYTES);
		int wanted = findConstant(in, "SourceDebugExtension");
		if (wanted < 0) {
			return "";
		}
		in.skipNBytes(DECLARATION_BYTES);
		int interfaces = in.readUnsignedShort();
		in.skipNBytes((long) Short.BYTES * interfaces);
		skipMembers(in);
		skipMembers(in);
		for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
			int name = in.readUnsignedShort();
			long length = Integer.toUnsignedLong(in.readInt());
			if (name == wanted && length <= MAX_MAP_BYTES) {
				return new String(in.readNBytes((int) length), StandardCharsets.UTF_8);
			}
			in.skipNBytes(length);
		}
		return "";
	}

	/**
	 * Reads the constant pool, whose tags are in section 4.4 of the JVM specification.
	 */
	private static int findConstant(DataInputStream in, String text) throws IOException {
		int found = -1;
		int count = in.readUnsignedShort();
		int index = 1;
		while (index < count) {
			int tag = in.readUnsignedByte();
			switch (tag) {
				case 1 -> found = in.readUTF().equals(text) ? index : found;
				case 7, 8, 16, 19, 20 -> in.skipNBytes(2);
				case 15 -> in.skipNBytes(3);
				case 3, 4, 9, 10, 11, 12, 17, 18 -> in.skipNBytes(4);
				case 5, 6 -> in.skipNBytes(8);
				default -> throw new IOException("Unknown constant tag " + tag);
			}
			// A long or a double takes two places.
			index += (tag == 5 || tag == 6) ? 2 : 1;
		}
		return found;
	}

	/** Skips the fields or the methods. */
	private static void skipMembers(DataInputStream in) throws IOException {
		for (int members = in.readUnsignedShort(); members > 0; members--) {
			in.skipNBytes(DECLARATION_BYTES);
			for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
				in.skipNBytes(Short.BYTES);
				in.skipNBytes(Integer.toUnsignedLong(in.readInt()));
			}
		}
	}

}
