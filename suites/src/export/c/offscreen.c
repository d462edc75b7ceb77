/* An RGBA8 framebuffer object with the best depth and stencil buffers to be had. It is left bound. */
static GLuint new_framebuffer(GLsizei width, GLsizei height)
{
    static const GLenum attachments[3] = {
        GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT, GL_STENCIL_ATTACHMENT};
    static const GLenum formats[5][3] = {
        {GL_RGBA8, GL_DEPTH24_STENCIL8, GL_DEPTH24_STENCIL8},
        {GL_RGBA8, GL_DEPTH_COMPONENT24, GL_STENCIL_INDEX8},
        {GL_RGBA8, GL_DEPTH_COMPONENT24}, {GL_RGBA8, GL_DEPTH_COMPONENT16}, {GL_RGBA8}};
    GLuint framebuffer, storage;

    for (int i = 0; i < 5; i++) {
        glGenFramebuffers(1, &framebuffer);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        for (int j = 0; j < 3 && formats[i][j]; j++) {
            if (j == 0 || formats[i][j] != formats[i][j - 1]) {
                glGenRenderbuffers(1, &storage);
                glBindRenderbuffer(GL_RENDERBUFFER, storage);
                glRenderbufferStorage(GL_RENDERBUFFER, formats[i][j], width, height);
            }
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachments[j], GL_RENDERBUFFER, storage);
        }
        if (glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE)
            return framebuffer;
    }
    give_up("no framebuffer object is complete", "");
    return 0;
}
