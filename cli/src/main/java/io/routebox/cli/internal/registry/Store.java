package io.routebox.cli.internal.registry;

import io.routebox.document.DocumentException;
import io.routebox.engine.ServiceUrl;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One kind of server. It connects when it is first asked for something. */
interface Store extends AutoCloseable {
  /**
   * One of Routebox's own documents, in the config centre's group {@code routebox}.
   *
   * @param text null if there is none
   * @param version the server's mark of this text, which is empty if there is none
   */
  record Document(@Nullable String text, String version) {
    static final Document ABSENT = new Document(null, "");
  }

  /**
   * A change of a document.
   *
   * @param text null to delete it
   * @param expected what it has to be beforehand, or null for anything
   */
  record Write(String key, @Nullable String text, @Nullable Document expected) {}

  /** The account may not read or change something. */
  final class Denied extends IOException {
    private static final long serialVersionUID = 1L;

    /** Whether that is a document, and not a rule. */
    final boolean document;

    Denied(String message, boolean document) {
      super(message);
      this.document = document;
    }
  }

  /**
   * Where a rule is kept, in the server's own terms.
   *
   * @throws DocumentException if the server cannot carry such a rule
   */
  String placeOf(StoredRule rule);

  String placeOfDocument(String key);

  /** The rules. {@code denied} hears of each place that the account may not read. */
  List<StoredRule> list(Consumer<String> denied) throws IOException;

  /** Whether the rule's place holds just this rule. */
  boolean holds(StoredRule rule) throws IOException;

  List<String> documentKeys(String prefix) throws IOException;

  Document document(String key) throws IOException;

  /**
   * Whether a {@link #commit} is one transaction. If not, it goes in order, and can end anywhere.
   */
  boolean isAtomic();

  /** How many bytes of documents one commit can take beside these rules. */
  int roomBeside(List<StoredRule> put, List<StoredRule> delete);

  /**
   * Changes rules, and then documents. There is no moment at which a rule that is replaced has
   * neither version. A place that is in both lists is written.
   *
   * @throws Conflict if a document is not as expected, or something else has changed meanwhile
   */
  void commit(List<StoredRule> put, List<StoredRule> delete, List<Write> writes) throws IOException;

  /** The names under which the registry has anything, or nothing if the server cannot tell. */
  default List<String> serviceNames() throws IOException {
    return List.of();
  }

  /**
   * The providers and consumers of a service, as far as they are listed under its name. Empty if
   * there is no sign of the service.
   */
  default Optional<List<ServiceUrl>> registered(String service) throws IOException {
    return Optional.of(List.of());
  }

  Discovery discovery();

  @Override
  void close();
}
