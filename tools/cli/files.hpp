#pragma once

#include <string>
#include <vector>

/// The tools' output files. These functions throw text::InputError, which names the file and the
/// cause.
namespace veil::cli {

/// Fails early on a path that could not be written after a long run. It changes nothing.
void require_writable(const std::string& path);

/// `require_writable` for a folder, which will be made with its parents if it is not there.
void require_writable_folder(const std::string& path);
void make_folder(const std::string& path);

/// Refuses outputs that are one file, or one of the inputs, under whatever names.
void require_distinct(const std::vector<std::string>& outputs, std::vector<std::string> inputs);

/// Replaces a file by the whole text or not at all. A link is followed, the file keeps its
/// permissions, and a device or a pipe is just written to.
void replace_file(const std::string& path, const std::string& text);

}  // namespace veil::cli
