#include "workloads/jpeg.hpp"

#include <fmt/format.h>

#include <array>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

// This must come after <cstdio>, which it needs and does not include.
#include <jpeglib.h>

#include "workloads/checksum.hpp"

namespace haof::workloads {
namespace {

constexpr int image_width = 320;
constexpr int image_height = 240;
constexpr int image_quality = 75;

/// Turns libjpeg's errors into exceptions. By default it would exit, or pad a corrupt file with
/// grey and carry on.
class ErrorTrap : public jpeg_error_mgr {
public:
    ErrorTrap() {
        jpeg_std_error(this);
        error_exit = escape;
        emit_message = [](j_common_ptr codec, int level) {
            if (level < 0) {
                escape(codec);
            }
        };
    }

    /// An exception must not cross C frames, so an error leaves `calls` by longjmp: they may hold
    /// nothing that needs a destructor across a call to libjpeg.
    template <class Calls>
    void guard(const Calls& calls) {
        if (setjmp(jump_target_) != 0) {
            throw std::runtime_error{fmt::format("libjpeg: {}", message_.data())};
        }
        calls();
    }

private:
    [[noreturn]] static void escape(j_common_ptr codec) {
        auto& trap = static_cast<ErrorTrap&>(*codec->err);
        trap.format_message(codec, trap.message_.data());
        std::longjmp(trap.jump_target_, 1);
    }

    std::jmp_buf jump_target_{};
    std::array<char, JMSG_LENGTH_MAX> message_{};
};

struct Encoder {
    ErrorTrap trap;
    jpeg_compress_struct codec{.err = &trap};
    unsigned char* file = nullptr;
    unsigned long file_bytes = 0;

    ~Encoder() {
        // After an error, only this brings `file` up to date with a buffer that has grown.
        if (codec.dest != nullptr) {
            codec.dest->term_destination(&codec);
        }
        jpeg_destroy_compress(&codec);
        std::free(file);
    }
};

struct Decoder {
    ErrorTrap trap;
    jpeg_decompress_struct codec{.err = &trap};

    ~Decoder() { jpeg_destroy_decompress(&codec); }
};

void configure(jpeg_compress_struct& codec, const Image& image, int quality) {
    codec.image_width = image.width;
    codec.image_height = image.height;
    codec.input_components = image.channels;
    codec.in_color_space = image.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(&codec);
    jpeg_set_quality(&codec, quality, TRUE);
    jpeg_simple_progression(&codec);
    codec.optimize_coding = TRUE;
    codec.dct_method = JDCT_ISLOW;
}

}  // namespace

Bytes encode_jpeg(const Image& image, int quality) {
    Encoder encoder;
    encoder.trap.guard([&, &codec = encoder.codec] {
        jpeg_create_compress(&codec);
        jpeg_mem_dest(&codec, &encoder.file, &encoder.file_bytes);
        configure(codec, image, quality);
        jpeg_start_compress(&codec, TRUE);
        for (int y = 0; y < image.height; ++y) {
            auto* row = const_cast<JSAMPLE*>(&image.samples[image.index(0, y)]);
            jpeg_write_scanlines(&codec, &row, 1);
        }
        jpeg_finish_compress(&codec);
    });
    return {encoder.file, encoder.file + encoder.file_bytes};
}

Image decode_jpeg(ByteView file) {
    Decoder decoder;
    Image image;
    decoder.trap.guard([&, &codec = decoder.codec] {
        jpeg_create_decompress(&codec);
        jpeg_mem_src(&codec, file.data(), file.size());
        jpeg_read_header(&codec, TRUE);
        codec.dct_method = JDCT_ISLOW;
        jpeg_start_decompress(&codec);
        image = {.width = static_cast<int>(codec.output_width),
                 .height = static_cast<int>(codec.output_height),
                 .channels = codec.output_components};
        for (int y = 0; y < image.height; ++y) {
            JSAMPLE* row = &image.samples[image.index(0, y)];
            jpeg_read_scanlines(&codec, &row, 1);
        }
        jpeg_finish_decompress(&codec);
    });
    return image;
}

Computation prepare_jpeg() {
    Generator generator{3};
    return [scene = random_scene(generator, image_width, image_height, 3)] {
        const Bytes file = encode_jpeg(scene, image_quality);
        return fmt::format("bytes={} file={:016x} pixels={:016x}", file.size(), checksum(file),
                           checksum(decode_jpeg(file).samples));
    };
}

}  // namespace haof::workloads
