/* A cleared 64 by 64 framebuffer object: RGBA8, depth 24, stencil 8. */
static GLuint new_framebuffer(void)
{
    static const GLenum parts[2][2] = {{GL_RGBA8, GL_COLOR_ATTACHMENT0},
                                       {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL_ATTACHMENT}};
    GLuint framebuffer, storage;

    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (int i = 0; i < 2; i++) {
        glGenRenderbuffers(1, &storage);
        glBindRenderbuffer(GL_RENDERBUFFER, storage);
        glRenderbufferStorage(GL_RENDERBUFFER, parts[i][0], 64, 64);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, parts[i][1], GL_RENDERBUFFER, storage);
    }
    clear();
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    return framebuffer;
}
