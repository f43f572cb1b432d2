/* A static program has /etc/hosts and DNS built in. For any other service in nsswitch.conf it would
 * load the machine's modules, which are for another version of the C library. */
#include <nss.h>

__attribute__((constructor)) static void use_built_in_services(void) {
  __nss_configure_lookup("hosts", "files dns");
  __nss_configure_lookup("services", "files");
}
