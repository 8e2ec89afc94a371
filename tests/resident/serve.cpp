#include <cstdio>

#include "workloads/workloads.hpp"

int main(int argc, char** argv) {
    if (argc != 2) {
        std::fputs("usage: serve_workload NAME\n", stderr);
        return 2;
    }
    return haof::serve_workload(argv[1]);
}
