package nacre.tests.reload;

import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A template is not Perl, and a reload does not take it for that. */
class TemplateReloadTest {
  @RegisterExtension final Debuggee debug = new Debuggee();

  @Test
  void aMojoliciousTemplateIsLeftToItsEngine() {
    Product.needsModule("Mojolicious");
    Edited program =
        new Edited(debug)
            .file("page.ep", "% my $twice = sub { «2¦3» * shift };\n<%= $twice->(4) %>\n")
            .start(
                """
            use Mojo::Template;
            my $template = Mojo::Template->new;
            print $template->render_file('page.ep');
            STOP;
            print $template->process;
            """);
    program.reload().startsWith("Not reloaded: page.ep.").doesNotContain("restart");
    program.endsWith("8\n8\n");
  }
}
