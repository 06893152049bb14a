package org.mortisetls.core.internal.spi;

import java.util.HashMap;
import java.util.Map;

/**
 * A handshake message type.
 *
 * @param code the value on the wire
 * @param name the name for errors
 */
public record MessageType(int code, String name) {
  private static final Map<Integer, MessageType> KNOWN = new HashMap<>();

  public static final MessageType HELLO_REQUEST = known(0, "HelloRequest");
  public static final MessageType CLIENT_HELLO = known(1, "ClientHello");
  public static final MessageType SERVER_HELLO = known(2, "ServerHello");
  public static final MessageType NEW_SESSION_TICKET = known(4, "NewSessionTicket");
  public static final MessageType END_OF_EARLY_DATA = known(5, "EndOfEarlyData");
  public static final MessageType ENCRYPTED_EXTENSIONS = known(8, "EncryptedExtensions");
  public static final MessageType CERTIFICATE = known(11, "Certificate");
  public static final MessageType SERVER_KEY_EXCHANGE = known(12, "ServerKeyExchange");
  public static final MessageType CERTIFICATE_REQUEST = known(13, "CertificateRequest");
  public static final MessageType SERVER_HELLO_DONE = known(14, "ServerHelloDone");
  public static final MessageType CERTIFICATE_VERIFY = known(15, "CertificateVerify");
  public static final MessageType CLIENT_KEY_EXCHANGE = known(16, "ClientKeyExchange");
  public static final MessageType FINISHED = known(20, "Finished");
  public static final MessageType CERTIFICATE_STATUS = known(22, "CertificateStatus");
  public static final MessageType KEY_UPDATE = known(24, "KeyUpdate");
  public static final MessageType COMPRESSED_CERTIFICATE = known(25, "CompressedCertificate");
  public static final MessageType MESSAGE_HASH = known(254, "message_hash");

  /** TLS 1.2 orders this record among its messages. No message on the wire has this code. */
  public static final MessageType CHANGE_CIPHER_SPEC = known(-1, "ChangeCipherSpec");

  private static MessageType known(int code, String name) {
    MessageType type = new MessageType(code, name);
    KNOWN.put(code, type);
    return type;
  }

  static String nameOf(int code) {
    MessageType type = KNOWN.get(code);
    return type == null ? "message type " + code : type.name;
  }
}
