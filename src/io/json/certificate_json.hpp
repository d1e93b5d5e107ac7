// Certificates as JSON. See docs/certificates.md.
#pragma once

#include <filesystem>
#include <string>

#include "tree/certificate/certificate.hpp"

namespace tiernet {

std::string to_json(const TreeCertificate& certificate);

/// Without judging it: that is for `verify`. Throws InputError.
TreeCertificate parse_certificate(std::string text);
TreeCertificate read_certificate(const std::filesystem::path& path);

}  // namespace tiernet
