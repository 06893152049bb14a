package org.mortisetls.core.internal.trace;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;

import java.lang.System.Logger.Level;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.x509.Printable;
import org.mortisetls.core.internal.x509.SubjectNames;
import org.mortisetls.core.trust.Credential;

/**
 * One connection's trace of messages and decisions. When it is off, a call costs one read of a
 * field.
 */
public final class Trace {
  private static final System.Logger LOG = System.getLogger("org.mortisetls");
  private static final AtomicLong CONNECTIONS = new AtomicLong();

  private final long id = CONNECTIONS.incrementAndGet();
  private final Role role;
  private volatile @Nullable Consumer<String> sink;
  private volatile Names names = Names.STANDARD;
  private volatile boolean tls12;

  /** A hello that arrived before the server had a config, which may yet want a trace of it. */
  private @Nullable Message untracedHello;

  Trace(Role role) {
    this.role = role;
    if (LOG.isLoggable(Level.TRACE)) {
      sink = line -> LOG.log(Level.TRACE, line);
    }
  }

  /** A config's own sink takes the place of the logger. */
  void configure(@Nullable Consumer<String> configured, Names itsNames) {
    names = itsNames;
    if (configured != null) {
      sink = configured;
    }
    Message hello = untracedHello;
    untracedHello = null;
    if (hello != null && sink != null) {
      print("<<< ", hello, hello.toString());
    }
  }

  /** Some messages have another syntax under TLS 1.2. */
  public void selectVersion(ProtocolVersion version) {
    tls12 = version == TLS_1_2;
    untracedHello = null;
  }

  public void sent(Message message) {
    if (sink != null) {
      print(">>> ", message, message.toString());
    }
  }

  /**
   * Shows a message, under the name of the {@code awaited} one if it is that, which an add-on may
   * define.
   */
  public void received(Message message, @Nullable MessageType awaited) {
    if (sink != null) {
      print(
          "<<< ",
          message,
          awaited != null && message.is(awaited) ? awaited.name() : message.toString());
    } else if (MessageType.CLIENT_HELLO.equals(awaited) && names.equals(Names.STANDARD)) {
      untracedHello = message;
    }
  }

  /** Shows a hello that travels inside another. */
  public void inner(ClientHello hello) {
    if (sink != null) {
      print(role.pick(">>> ", "<<< "), hello.message(), "inner ClientHello");
    }
  }

  /** Records a decision, with its reason. */
  public void note(Supplier<String> decision) {
    if (sink != null) {
      line(decision.get());
    }
  }

  private void print(String direction, Message message, String name) {
    if (message.is(MessageType.CHANGE_CIPHER_SPEC)) {
      line(direction + name);
      return;
    }
    List<String> lines = MessagePrinter.print(message, name, names, tls12);
    line(direction + lines.get(0));
    lines.subList(1, lines.size()).forEach(this::line);
  }

  /** Every line passes here, so no text of a peer's can start a line of its own. */
  private void line(String text) {
    try {
      requireNonNull(sink)
          .accept("[" + role.pick("client ", "server ") + id + "] " + Printable.text(text));
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "the trace could not be written", e);
    }
  }

  /** Says whose a credential is, who issued it, and until when it holds. */
  public static String describe(Credential credential) {
    if (credential.chain().isEmpty()) {
      return "a raw " + credential.publicKey();
    }
    X509Certificate leaf = credential.chain().get(0);
    return Printable.name(leaf)
        + " ("
        + credential.publicKey().algorithm()
        + ", for "
        + Printable.text(SubjectNames.of(leaf).toString())
        + ", issued by "
        + Printable.name(leaf.getIssuerX500Principal())
        + ", valid until "
        + leaf.getNotAfter().toInstant()
        + ")";
  }

  public Names names() {
    return names;
  }

  long id() {
    return id;
  }
}
